# Snakemake's default flags in this project. A flag on the command line wins.
cores: all
scheduler: greedy
# A stock that fails does not stop the others.
keep-going: true
# yearclass locks the folder itself, and its records tell which steps are complete.
# So a run that was killed needs neither --unlock nor --rerun-incomplete.
nolock: true
ignore-incomplete: true
