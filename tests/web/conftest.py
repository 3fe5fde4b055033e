import shutil

import pytest

from lexforge import Project


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The sample's store."""
    project = Project(tmp_path_factory.mktemp("built"))
    project.build()
    return project.db


@pytest.fixture
def project(run, built):
    shutil.copy(built, "lexforge.duckdb")
    return Project()
