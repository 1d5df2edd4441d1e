"""A Python library's side of each workload, in the protocol of PeerProcess.

Its arguments are the library's module and the thread count.
"""

import ast
import importlib
import itertools
import json
import sys
import textwrap
import time
import traceback

import numpy as np

DEPTHS = ["uint8", "int8", "uint16", "int16", "int32", "float32", "float64"]
NAME, THREADS = sys.argv[1], int(sys.argv[2])
library = importlib.import_module(NAME)


def load_matrix(mat):
    """The same bytes in the same layout, so that a view is a view here too."""
    dtype = np.dtype(DEPTHS[mat["depth"]])
    shape, steps = mat["shape"], mat["steps"]
    if mat["channels"] > 1:
        shape, steps = shape + [mat["channels"]], steps + [dtype.itemsize]
    return np.ndarray(shape, dtype, np.fromfile(mat["$file"], np.uint8), 0, steps)


def decode(value):
    if isinstance(value, list):
        return [decode(item) for item in value]
    if not isinstance(value, dict):
        return value
    if "$file" in value:
        return load_matrix(value)
    if "pt" in value:
        fields = (value[key] for key in ("size", "angle", "response", "octave", "classId"))
        return library.KeyPoint(value["pt"]["x"], value["pt"]["y"], *fields)
    return {key: decode(item) for key, item in value.items()}


def prepare(inputs, setup, body):
    """Gives a function that runs the body some number of times, and gives the milliseconds."""
    if NAME == "cv2":
        library.setNumThreads(THREADS)
        library.ipp.setUseIPP(True)
        library.ocl.setUseOpenCL(False)
    scope = {NAME: library, "np": np, "threads": THREADS}
    scope.update((name, decode(value)) for name, value in inputs.items())
    exec(compile(textwrap.dedent(setup), "setup", "exec"), scope)
    loop = ast.parse("for _call in _calls: pass")
    loop.body[0].body = ast.parse(textwrap.dedent(body), "body").body
    code = compile(loop, "body", "exec")

    def run(calls):
        scope["_calls"] = itertools.repeat(None, calls)
        start = time.perf_counter()
        exec(code, scope)
        return 1000 * (time.perf_counter() - start)

    return run


for line in sys.stdin:
    try:
        question, answer = json.loads(line), {}
        if "prepare" in question:
            run = prepare(**question["prepare"])
        else:
            run(question["leadIn"])
            answer["milliseconds"] = run(question["calls"])
    except Exception as error:
        answer = {"error": "".join(traceback.format_exception_only(error)).strip()}
    print("\n" + json.dumps(answer), flush=True)
