"""Tables of deaths, DALYs, cases and populations, from plain files and from exports as downloaded.

`count_table` takes one entry of the config through these steps:

    opening, across       one row for each count, one column for each variable
    layout, wonder, gbd   what each column means
    rows, linking         the rows that are asked for, with their year, measure and outcome
    units, values         their counts
    tally, placing        their cells in the config's groups (`overlaps` and `conflicts` keep each death counted once)
    absent                the zeros that the file leaves out

`read_counts` then applies `small_counts`, `redistribution` and `remaining_life` to all tables, and adds them up.
`records` tells deaths from counts of them, `hidden_totals` finds a total among its parts, `lost_rows` finds misread
labels, and `doubts` warns of what a table may lack.
"""

from burdenflow.ingest.burden.read_counts import ingest_burden

__all__ = ["ingest_burden"]
