"""The other end of `Portal.python`: one JSON string of code in, one JSON answer out."""

import json
import os
import sys
import traceback

import django
from django.db import close_old_connections

if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "portal.settings"
    django.setup()
    answers, sys.stdout, names = sys.stdout, sys.stderr, {}
    for line in sys.stdin:
        try:
            exec(json.loads(line), names)
            answer = {"result": names.pop("result", None)}
        except Exception:
            answer = {"error": traceback.format_exc()}
        close_old_connections()  # as after a request: the database may be restarted before the next
        print(json.dumps(answer, default=str), file=answers, flush=True)
