"""Running the course: the working copy, JupyterLab and marking."""
