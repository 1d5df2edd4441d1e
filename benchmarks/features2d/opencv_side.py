"""OpenCV's side of recall.ts and quality.ts. It calls the function that its argument names, in JSON."""

import base64
import json
import sys
import time

import cv2
import numpy as np

cv2.setNumThreads(1)


def fastest(runs, call):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        result = call()
        times.append(1000 * (time.perf_counter() - start))
    return result, min(times)


def unpack(matrix):
    return np.frombuffer(base64.b64decode(matrix["bytes"]), np.uint8).reshape(matrix["shape"])


def flann(query, train, index_params, search_params):
    dtype = np.float32 if index_params["algorithm"] == 1 else np.uint8
    query, train = (unpack(matrix).astype(dtype) for matrix in (query, train))
    matcher = cv2.FlannBasedMatcher(index_params, search_params)
    matcher.add([train])
    _, building = fastest(1, matcher.train)
    lists, milliseconds = fastest(3, lambda: matcher.knnMatch(query, 2))
    distances = [found[0].distance if found else 1e9 for found in lists]
    return dict(distances=distances, milliseconds=milliseconds, building=building)


def features(expressions, images, runs):
    """The expressions make a detector and an extractor, or one object that is both."""
    images = [unpack(image) for image in images]
    detector, *extractor = map(eval, expressions)

    def run(image):
        if extractor:
            return extractor[0].compute(image, detector.detect(image))
        return detector.detectAndCompute(image, None)

    views = [
        dict(
            keypoints=[dict(pt=dict(x=point.pt[0], y=point.pt[1])) for point in keypoints],
            descriptors=dict(bytes=base64.b64encode(rows.astype(np.uint8)).decode(), shape=rows.shape),
        )
        for keypoints, rows in map(run, images)
    ]
    return dict(views=views, milliseconds=fastest(runs, lambda: run(images[0]))[1])


json.dump(globals()[sys.argv[1]](*json.load(sys.stdin)), sys.stdout)
