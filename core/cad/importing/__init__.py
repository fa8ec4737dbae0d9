"""From a file's tree and the user's choices to a project."""
