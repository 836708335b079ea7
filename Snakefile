# The table of contents is workflow/Snakefile. `include:` would drop its default target.
workflow.include("workflow/Snakefile", overwrite_default_target=True)
