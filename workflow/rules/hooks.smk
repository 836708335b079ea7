from heavytail.study.hooks import Hooks

HOOKS = Hooks(PLAN, workflow, logger)

snakemake_internals.plan_by_content(snakemake, logger)


onstart:
    HOOKS.start()


onerror:
    HOOKS.fail(log)


onsuccess:
    HOOKS.succeed()
