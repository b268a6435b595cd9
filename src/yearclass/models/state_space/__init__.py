"""The state-space assessment model, SAM (Nielsen and Berg 2014; Berg and Nielsen 2016).

`model` defines an assessment, `fit` fits it, and `uncertainty`, `residuals` and `refits` examine the fit. The other
modules, and any name left out of an `__all__`, are internal and may move.
"""
