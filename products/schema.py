"""Whether the database has the tables of this release."""

from django.db import connection
from django.db.migrations.executor import MigrationExecutor

NOT_MIGRATED = "The database is older than this release. Run `migrate` first, or use its own release."
_found_migrated: set[str] = set()  # databases by name; the look is too slow for every job


def is_migrated() -> bool:
    name = str(connection.settings_dict["NAME"])
    if name not in _found_migrated:
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            return False
        _found_migrated.add(name)
    return True
