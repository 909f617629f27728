"""Tables in and out: CSV, TSV, XLSX and pasted cells."""
