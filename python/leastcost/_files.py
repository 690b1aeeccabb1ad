"""Writing finished bytes by the command's rules: files are replaced only once all are whole, and never an input."""

import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from leastcost._errors import refused


def write(contents: Mapping[str, bytes], inputs: Sequence[str]) -> None:
    """`contents` has the bytes for each path."""
    with ExitStack() as cleanup:
        drafts = []
        for path, content in contents.items():
            with _reported(path):
                target = _target(path, inputs)
                folder = cleanup.enter_context(TemporaryDirectory(prefix=".leastcost-", dir=target.parent))
                (draft := Path(folder, "draft")).write_bytes(content)
                drafts.append((path, draft, target))
        for path, draft, target in drafts:
            with _reported(path):
                _replace(draft, target)


def _target(path: str, inputs: Sequence[str]) -> Path:
    """With any link followed, so that the link stays."""
    target = Path(os.path.realpath(path))
    if not target.parent.is_dir():
        raise refused(path, "there is no such folder; create it first")
    if os.path.lexists(target):
        if not target.is_file():
            raise refused(path, "this is not a plain file; choose another name")
        if not target.stat().st_mode & 0o222 or not os.access(target, os.W_OK):
            raise refused(path, "the file is read-only; choose another name")
        if any(os.path.isfile(each) and target.samefile(each) for each in inputs):
            raise refused(path, "this is an input, which is never written over; choose another name")
    return target


def _replace(draft: Path, target: Path) -> None:
    """A file with another owner or group is written over in place, so that it stays theirs."""
    if target.exists():
        old, new = target.stat(), draft.stat()
        if (old.st_uid, old.st_gid) != (new.st_uid, new.st_gid):
            shutil.copyfile(draft, target)
            return
        shutil.copymode(target, draft)
    draft.replace(target)


@contextmanager
def _reported(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        fix = "close it if it is open, or choose another place"
        raise refused(path, f"it cannot be written ({error.strerror}); {fix}") from error
