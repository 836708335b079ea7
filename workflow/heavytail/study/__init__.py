"""Reading and checking settings, and the plan: which jobs and files a study has."""
