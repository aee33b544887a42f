"""The base-year population by age, sex and education.

`choice` gives each country one source, or the pool of all. `readings`, `curve` and `pooling` make
the pooled estimate. `population` applies the chosen shares to the UN's population.
"""
