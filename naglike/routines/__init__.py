"""What each routine means in any dialect: its checks, workspace, options and exit codes."""
