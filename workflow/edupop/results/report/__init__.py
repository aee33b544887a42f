"""report/index.html: one file that opens from disk, with no network. See docs/explorer.md.

The page has four views of the projections (`explorer`), and then views that hold sections. A
function that is listed in `job.SECTIONS` takes the `Results`, and yields sections:

    def spread(results: Results) -> Iterator[Section]:
        if results.shows("probabilistic/quantiles"):
            people = results.read("probabilistic/quantiles", indicator=["population"])
            yield Section("Spread", [Text("From 1,000 draws."), Fan("Population", people)])

`blocks` has `Text`, `Facts`, `Listing`, `Lines`, `Fan` and `Scatter`, and says which columns each
takes. Text is never taken as HTML. Every number is stored in the page, which must stay under 25 MB,
so pass only what is drawn. `private` takes a user's private figures out of the charts. Each script
in `assets` says at its top what it does.
"""
