"""Results as sentences, tables and charts. The window, the command and the reports only lay them out."""
