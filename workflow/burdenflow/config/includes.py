"""Let a risk, a survey or a whole section stand in a file of its own: `alcohol: {include: config/alcohol.yaml}`."""

from pathlib import Path
from typing import Any

from burdenflow.config.yaml_text import MOST_VALUES, read_yaml
from burdenflow.errors import InputError, located

KEY = "include"


class Includes:
    def __init__(self) -> None:
        self.files: dict[str, str] = {}
        """The file that each key was read from, by the key's path."""
        self.paths: list[str] = []
        """Every file that was read."""
        self._values = 0

    def expanded(self, value: Any, path: tuple[str, ...] = (), chain: tuple[Path, ...] = ()) -> Any:
        """The settings with each include replaced by its file's content. Keys beside an include are added to that."""
        self._values += 1
        if self._values > MOST_VALUES:
            raise InputError(f"its includes expand to more than {MOST_VALUES:,} values. Use fewer inside each other.")
        if isinstance(value, list):
            return [self.expanded(item, (*path, str(index)), chain) for index, item in enumerate(value)]
        if not isinstance(value, dict):
            return value
        name = value.get(KEY)
        is_include = isinstance(name, str) and name.lower().endswith((".yaml", ".yml"))
        own = {
            k: self.expanded(item, (*path, str(k)), chain) for k, item in value.items() if not (is_include and k == KEY)
        }
        if not is_include:
            return own
        file, place = Path(str(name).replace("\\", "/")), ".".join([*path, KEY])
        if file.resolve() in chain:
            raise InputError(f"{place}: {name} includes itself, directly or through another file. Remove that include.")
        if not file.is_file():
            raise InputError(
                f"{place}: there is no file {name}. Give its path from the project folder, as config/risks.yaml."
            )
        self.files[".".join(path)] = file.as_posix()
        self.paths.append(file.as_posix())
        with located(file.as_posix()):
            content = self.expanded(read_yaml(file), path, (*chain, file.resolve()))
        if not own:
            return content
        if not isinstance(content, dict):
            raise InputError(f"{place}: {name} holds no keys, so no other key can stand beside it. Remove them.")
        if twice := [key for key in own if key in content]:
            raise InputError(f"{'.'.join([*path, twice[0]])}: this key is in {name} too. Keep one of the two.")
        return content | own

    def naming_the_file(self, problem: str) -> str:
        """A problem starts with its key's path. Add the file in which that key stands."""
        key = problem.partition(": ")[0]
        holders = [path for path in self.files if f"{key}.".startswith(f"{path}.") or not path]
        return f"{problem} (See {self.files[max(holders, key=len)]}.)" if holders else problem
