"""One module a page: the tables and figures of its template in reports/pages/."""
