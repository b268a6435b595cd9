# `snakemake` here does what `yearclass run` does, with the rules of whichever yearclass is installed.
# Its default flags are in profiles/default/config.yaml. Rules of your own can follow these.
from yearclass.bundled import RULES


include: RULES


rule all:
    default_target: True
    input:
        files.everything(),
