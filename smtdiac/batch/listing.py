"""The files of an input folder."""

import os
import stat
from dataclasses import dataclass, field
from pathlib import Path

from smtdiac.text.files import display_name


@dataclass
class Listing:
    """Names are relative to the folder."""

    real_out: Path
    sizes: dict[str, int] = field(default_factory=dict)
    folders: list[str] = field(default_factory=list)
    real_paths: set[str] = field(default_factory=set)
    problems: list[str] = field(default_factory=list)
    hidden: int = 0

    def covers(self, path: Path) -> bool:
        """Whether writing to `path` would replace an input, or add to an input folder."""
        real = Path(os.path.realpath(path))
        return real != self.real_out and not self.real_paths.isdisjoint((str(real), str(real.parent)))


def list_folder(in_dir: Path, out_dir: Path) -> Listing:
    """Follows links. Leaves out hidden names, links back to a parent, and the output folder."""
    real_in, real_out = in_dir.resolve(), out_dir.resolve()
    listing = Listing(real_out)
    waiting: list[tuple[str, tuple[Path, ...]]] = [("", (real_in,))]
    while waiting:
        folder, parents = waiting.pop()
        listing.folders.append(folder)
        listing.real_paths.add(str(parents[-1]))
        try:
            paths = sorted((in_dir / folder).iterdir())
        except OSError as error:
            listing.problems.append(f"{display_name(in_dir / folder)}: {error.strerror}")
            continue
        for path in paths:
            real = Path(os.path.realpath(path)) if path.is_symlink() else parents[-1] / path.name
            is_output = real.is_relative_to(real_out) and not (
                real.is_relative_to(real_in) and real_in.is_relative_to(real_out)
            )
            if is_output or real in parents:
                continue
            if path.name.startswith("."):
                listing.hidden += 1
                continue
            name = f"{folder}/{path.name}" if folder else path.name
            try:
                status = path.stat()
            except OSError as error:
                listing.problems.append(f"{display_name(path)}: {error.strerror}")
                continue
            if stat.S_ISDIR(status.st_mode):
                waiting.append((name, (*parents, real)))
            elif stat.S_ISREG(status.st_mode):
                listing.sizes[name] = status.st_size
                listing.real_paths.add(str(real))
            else:
                listing.problems.append(f"{display_name(path)}: not a regular file")
    return listing
