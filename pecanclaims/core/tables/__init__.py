"""Tables in files: one reader for text files and workbooks, and one writer for CSV and XLSX."""
