"""The report's tables. Each is named in a template as `tables.<module>.<function>(view)`."""

from yearclass.report.tables import advice, assessment, audit, data, diagnostics, outlook, production, risk

__all__ = ["advice", "assessment", "audit", "data", "diagnostics", "outlook", "production", "risk"]
