"""The Plan tab's pages and dialogs."""
