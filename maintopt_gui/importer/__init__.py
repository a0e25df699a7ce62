"""The import view: raw cells beside the records that they become."""
