"""A real database that stays open from one test to the next.

Making a database, connecting and compiling the SQL take far longer than a command's own work.
"""

from sqlalchemy import event, text

from planner.store import database
from planner.store.bulk import insert_rows
from planner.store.tables import metadata


class KeptOpen:
    def __init__(self, address, patches):
        self.address, self._database = str(address), database.Database(address)
        engine, url = self._database.engine, self._database.url
        self.close, engine.dispose = engine.dispose, lambda: None
        if self._database.path:  # a test cannot outlive a power cut anyway
            event.listen(engine, "connect", lambda connection, _: connection.execute("PRAGMA synchronous = OFF"))
        new_engine = database.new_engine
        patches.setattr(database, "new_engine", lambda at, *rest: engine if at == url else new_engine(at, *rest))
        with self._database.reading() as connection:
            self._rows = {table: connection.execute(table.select()).all() for table in metadata.sorted_tables}

    def reset(self, contents=None):
        """To just after `init`, or to what `Company.contents` gave."""
        with self._database.writing() as connection:
            for table in reversed(self._rows):
                connection.execute(table.delete())
            for table, rows in self._rows.items():
                if rows := contents[table.name] if contents else rows:
                    insert_rows(connection, table, table.c.keys(), map(tuple, rows))
            connection.execute(text("UPDATE alembic_version SET version_num = :new"), {"new": database.FORMATS[-1]})
