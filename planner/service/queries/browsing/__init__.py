"""What a logged-in user finds, a page at a time. What is another project's looks like what does not exist."""
