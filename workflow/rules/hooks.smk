from heavytail.study.hooks import Hooks

HOOKS = Hooks(PLAN, workflow, logger)

snakemake_internals.plan_by_content(snakemake, logger)
snakemake_internals.check_targets(snakemake, workflow, ROOT, or_stop(PLAN.check_requested))


onstart:
    HOOKS.start()


onerror:
    HOOKS.fail(log)


onsuccess:
    HOOKS.succeed()
