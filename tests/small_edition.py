"""A work folder in which `bundled` has five countries, so that a build takes a few seconds."""

import csv

import yaml

from edupop.foundations.config import read_yaml
from edupop.foundations.folders import PROJECT

COUNTRIES = ("DEU", "KEN", "QAT", "SAU", "UGA")


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def small_folder(folder):
    header, *lines = (PROJECT / "config/geography/countries.csv").read_text("utf-8").splitlines()
    kept = [line for line in lines if line.split(",")[1] in COUNTRIES]
    others = {int(row[0]): row[2] for row in csv.reader(lines) if row[1] not in COUNTRIES}
    sources = read_yaml(PROJECT / "config/geography/areas.yaml")["sources"]
    areas = {}
    for name in ("kc2013", "bundled_extract"):
        listed = sources[name].get("part_of", {}) | sources[name].get("left_out", {})
        areas[name] = {"left_out": listed | others}
    files = {"countries.csv": "\n".join([header, *kept])}
    files["areas.yaml"] = yaml.dump({"sources": areas})
    write(folder / "config/geography", files)
    return folder
