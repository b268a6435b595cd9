"""The input file of ASAP 3, the Age Structured Assessment Program of the NOAA Fisheries Toolbox."""
