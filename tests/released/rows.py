def field_facts(source, rows):
    for row in rows:
        yield f"{source}: each row is a {type(row).__name__}"
        if not isinstance(row, dict):
            continue
        for name, value in row.items():
            yield f"{source}: has {name}"
            if isinstance(value, list):
                yield from field_facts(f"{source} {name}", value)
            elif value is not None:
                yield f"{source}: {name} can be a {type(value).__name__}"
