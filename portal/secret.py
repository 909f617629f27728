import os
import secrets
from pathlib import Path


def stored_secret(path: Path) -> str:
    """The key in this file, made at first start. Processes that start together agree on one."""
    if not path.exists():
        draft = path.with_name(f"{path.name}.{os.getpid()}")
        draft.touch(0o600)
        draft.write_text(secrets.token_urlsafe(50))
        try:
            path.hardlink_to(draft)
        except FileExistsError:
            pass  # another process was first; its key holds
        finally:
            draft.unlink()
    return path.read_text().strip()
