"""Reading and writing: study files, tables of records, Excalibur panels, exports."""
