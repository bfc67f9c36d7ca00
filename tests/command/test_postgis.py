"""`tgap-build` on a real PostGIS, which the tests start for themselves."""

import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path
from urllib.parse import quote

import pytest
from support.command import refusal, tgap_build
from support.core import map_at
from support.files import count
from support.product import run

from tgap.plugin.processing.building.recipe import Recipe

PASSWORD = "hunter2 o'clock/@hunter3"
DATA = """
CREATE EXTENSION postgis; CREATE SCHEMA "Land Use";
CREATE TABLE "Land Use".plots (
  name text, id serial PRIMARY KEY, share numeric, rate real, is_wet boolean, day date, tags text[], more jsonb,
  shape geometry(Polygon, 28992));
INSERT INTO "Land Use".plots (name, share, rate, is_wet, day, tags, more, shape)
  SELECT 'plöt ' || n, n / 4.0, 0.1, n % 2 = 0, '2020-02-29', '{a,b}', '{"b": 1, "a": [2]}',
    ST_MakeEnvelope(n % 20 * 100, n / 20 * 100, n % 20 * 100 + 100, n / 20 * 100 + 100, 28992)
  FROM generate_series(0, 299) n;
UPDATE "Land Use".plots SET name = NULL, share = NULL, day = NULL, tags = NULL, more = NULL WHERE id = 7;
CREATE VIEW middles AS SELECT name, ST_Transform(ST_Centroid(shape), 4326)::geography AS spot FROM "Land Use".plots;
"""


class Database:
    def __init__(self, port):
        self.port, self.place = port, f"host=127.0.0.1 port={port} dbname=postgres user=mapper"
        self.source = f"PG:{self.place} password='{PASSWORD.replace(chr(39), chr(92) + chr(39))}'"

    def execute(self, statements):
        command = ["psql", "--no-psqlrc", "--set=ON_ERROR_STOP=1", self.place, "--command", statements]
        subprocess.run(command, check=True, capture_output=True, env={**os.environ, "PGPASSWORD": PASSWORD})


@pytest.fixture(scope="module")
def database():
    found = sorted(Path("/usr/share/postgresql").glob("*/extension/postgis.control"))
    if not found:
        pytest.skip("needs PostgreSQL with PostGIS")
    programs = Path("/usr/lib/postgresql", found[-1].parts[-3], "bin")
    user = "nobody" if os.geteuid() == 0 else None  # PostgreSQL refuses root.
    with tempfile.TemporaryDirectory() as folder, socket.socket() as free:

        def call(name, *arguments):
            command = [programs / name, "-D", f"{folder}/data", *arguments]
            subprocess.run(command, check=True, user=user, cwd=folder, stdout=subprocess.DEVNULL)

        Path(folder, "password").write_text(PASSWORD)
        if user:
            shutil.chown(folder, user)
        call("initdb", "--no-sync", "-E", "UTF8", "-U", "mapper", "-A", "scram-sha-256", "--pwfile", "password")
        free.bind(("127.0.0.1", 0))
        database = Database(free.getsockname()[1])
        free.close()
        call("pg_ctl", "-w", "-l", "log", "-o", f"-h 127.0.0.1 -p {database.port} -k {folder} -F", "start")
        try:
            database.execute(DATA)
            yield database
        finally:
            call("pg_ctl", "-w", "-m", "immediate", "stop")


def is_secret(done, path):
    return "hunter" not in done.stdout + done.stderr and b"hunter" not in path.read_bytes()


def test_a_table_is_built_and_rebuilt_in_qgis_to_the_same_values(database, out, monkeypatch):
    done = tgap_build(
        database.source, out, "--layer", "plots", "--where", "name LIKE 'pl%' OR name IS NULL", "--kind", "2"
    )
    before, checksum = map_at(out, 0), Recipe.at(out).checksum
    assert is_secret(done, out) and len(before.ids) == 300
    assert [before.values(name)[1] for name in ("name", "share", "rate", "source_fid")] == ["plöt 1", 0.25, 0.1, 2]
    monkeypatch.setenv("PGPASSWORD", PASSWORD)
    run("tgap:rebuild", INPUT=out, FULL=True)
    assert Recipe.at(out).checksum == checksum and is_secret(done, out)


@pytest.mark.parametrize(
    ("choice", "features"),
    [
        (["--layer", "public.middles"], 300),
        (["--layer", "Land Use.plots(shape)", "--where", "is_wet"], 150),
        (["--sql", 'SELECT is_wet, ST_Union(shape) AS geom FROM "Land Use".plots GROUP BY is_wet;'], 2),
    ],
)
def test_views_and_queries_by_url(database, out, monkeypatch, choice, features):
    url = f"postgresql://mapper:{quote(PASSWORD, safe='')}@127.0.0.1:{database.port}/postgres"
    assert is_secret(tgap_build(url, out, *choice), out) and count(out, "tgap_attributes") == features
    monkeypatch.setenv("PGPASSWORD", PASSWORD)
    run("tgap:rebuild", INPUT=out, FULL=True)
    assert count(out, "tgap_attributes") == features


def test_the_table_may_be_named_as_for_gdal_and_the_password_left_to_libpq(database, out):
    tgap_build(f"PG:{database.place} schemas='Land Use' tables=plots", out, PGPASSWORD=PASSWORD)
    assert count(out, "tgap_attributes") == 300


def test_a_failure_is_explained_without_the_password(database, out):
    for source, arguments, words in (
        (database.source, [], "Choose one with --layer: Land Use.plots, public.middles"),
        (database.source, ["--layer", "plots", "--where", "nope"], 'column "nope" does not exist'),
        (database.source, ["--sql", "SELECT 1 AS one"], "column of geometry"),
        (database.source, ["--sql", "SELECT nextval('\"Land Use\".plots_id_seq'), spot FROM middles"], "read-only"),
        (f"PG:{database.place} password=hunter4", [], "password authentication failed"),
        (f"PG:{database.place} password=hunter4 hunter5", [], "Write the database as"),
        (f"postgresql://mapper:hunter%zz@127.0.0.1:{database.port}/postgres", [], "Write the database as"),
        (f"postgresql://mapper:hunter4@hunter5@127.0.0.1:{database.port}/postgres", [], "%40"),
        (f"postgresql://mapper:hunter4/hunter5@127.0.0.1:{database.port}/postgres", [], "%40"),
        ("PG:host=127.0.0.1", ["password=hunter4", "hunter5"], "in quotes"),
    ):
        said = refusal(source, out, *arguments)
        assert words in said and "hunter" not in said and not out.exists(), said
