"""Answers the questions that tests put to OpenCV (tools/testing/opencv.ts), a line of JSON each."""

import ast
import base64
import json
import math
import sys
import textwrap

DEPTHS = ["uint8", "int8", "uint16", "int16", "int32", "float32", "float64"]

# Opened before the imports, so that the other side sees the pipes close if one of them fails.
questions, answers = open(sys.argv[1], encoding="utf-8"), open(sys.argv[2], "w", encoding="ascii")

import cv2
import numpy as np

# The reference is OpenCV's own code; Intel's plug-in rounds and breaks ties differently.
cv2.ipp.setUseIPP(False)


def decode(value):
    if isinstance(value, list):
        return tuple(map(decode, value))
    if not isinstance(value, dict):
        return value
    if "$number" in value:
        return float(value["$number"])
    if "$mat" in value:
        shape = value["shape"] + ([value["channels"]] if value["channels"] > 1 else [])
        values = np.frombuffer(base64.b64decode(value["$mat"]), DEPTHS[value["depth"]])
        return values.reshape(shape).copy()
    if "pt" in value:
        fields = (value[key] for key in ("size", "angle", "response", "octave", "classId"))
        return cv2.KeyPoint(value["pt"]["x"], value["pt"]["y"], *fields)
    return {key: decode(item) for key, item in value.items()}


def encode(value):
    if isinstance(value, np.ndarray):
        has_channels = value.ndim == 3
        return {
            "$mat": base64.b64encode(np.ascontiguousarray(value).tobytes()).decode(),
            "depth": DEPTHS.index(value.dtype.name),
            "shape": value.shape[:2] if has_channels else value.shape,
            "channels": value.shape[2] if has_channels else 1,
        }
    if isinstance(value, np.generic):
        return encode(value.item())
    if isinstance(value, float) and not math.isfinite(value):
        return {"$number": json.dumps(value)}
    if isinstance(value, cv2.KeyPoint):
        fields = {key: getattr(value, key) for key in ("size", "angle", "response", "octave")}
        return {"pt": dict(zip("xy", value.pt)), **fields, "classId": value.class_id}
    if isinstance(value, cv2.DMatch):
        return {key: getattr(value, key) for key in ("queryIdx", "trainIdx", "imgIdx", "distance")}
    if isinstance(value, (list, tuple)):
        return [encode(item) for item in value]
    if isinstance(value, dict):
        return {key: encode(item) for key, item in value.items()}
    return value


def evaluate(code, values):
    scope = {"cv2": cv2, "np": np, **{f"_{i}": decode(value) for i, value in enumerate(values)}}
    *statements, last = ast.parse(textwrap.dedent(code).strip()).body
    exec(compile(ast.Module(statements, []), "test", "exec"), scope)
    return eval(compile(ast.Expression(last.value), "test", "eval"), scope)


for line in questions:
    try:
        answer = json.dumps(encode(evaluate(**json.loads(line))), separators=(",", ":"))
    except Exception as error:
        answer = "!" + json.dumps(f"{type(error).__name__}: {error}")
    print(answer, file=answers, flush=True)
