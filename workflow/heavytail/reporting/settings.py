"""The settings as a record of a study has them."""

import json
from collections.abc import Mapping
from typing import Any

# They change no result, and may name folders of one machine.
_LOCAL_SETTINGS = ("mirror", "download", "formats", "figures")


def portable(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The settings that decide the results."""
    return json.loads(json.dumps({key: item for key, item in settings.items() if key not in _LOCAL_SETTINGS}))
