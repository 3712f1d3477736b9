"""The JSON files of baselines and studies, which say what they are and in which format."""

import importlib.metadata
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..instances.limits import read_bytes
from ..instances.provenance import parse_json, refuse_newer
from ..problem import InputError


def document_text(kind: str, version: int, content: Mapping[str, object]) -> str:
    """The text of a file of this kind and format."""
    head = {"kind": kind, "format": version, "runwayfront": importlib.metadata.version("runwayfront")}
    return json.dumps({**head, **content}, indent=1, allow_nan=False) + "\n"


def read_document(path: Path, kind: str, newest: int) -> dict[str, Any]:
    """The content of a file of this kind; InputError for any other file, and for a format newer than we know."""
    document = parse_json(read_bytes(path, limited=False), path)
    version = document.get("format") if isinstance(document, dict) else None
    refuse_newer(path, kind, version, newest)
    if type(version) is not int or version < 1 or document.get("kind") != kind:
        raise InputError(f"{path} is not a {kind} written by runwayfront")
    return dict(document)
