"""Reads problems as JSON, and writes what OpenCV and PoseLib make of each: a list of numbers, or null."""
import json
import sys

import cv2
import numpy as np
import poselib


def opencv(kind, first, second, threshold, K, method):
    if kind == "homography":
        return cv2.findHomography(first, second, method, threshold)[0]
    if kind == "fundamental":
        F = cv2.findFundamentalMat(first, second, method, threshold, 0.99, 2000)[0]
        return None if F is None else F[:3]
    flags = cv2.SOLVEPNP_ITERATIVE if method == cv2.RANSAC else method
    found, rvec, tvec, _ = cv2.solvePnPRansac(
        first, second, K, None, iterationsCount=2000, reprojectionError=threshold, flags=flags)
    return np.r_[rvec.ravel(), tvec.ravel()] if found else None


def in_poselib(kind, first, second, threshold, K):
    if kind == "homography":
        return poselib.estimate_homography(first, second, {"max_reproj_error": threshold})[0]
    if kind == "fundamental":
        # Its threshold is on Sampson's error, which is the distance from a line over the root of 2.
        return poselib.estimate_fundamental(first, second, {"max_epipolar_error": threshold / 2**0.5})[0]
    camera = {"model": "PINHOLE", "width": 0, "height": 0, "params": [K[0, 0], K[1, 1], K[0, 2], K[1, 2]]}
    pose = poselib.estimate_absolute_pose(second, first, camera, {"max_reproj_error": threshold})[0]
    return np.r_[cv2.Rodrigues(pose.R)[0].ravel(), pose.t]


def answers(kind, first, second, threshold, cameraMatrix):
    problem = (kind, np.array(first, float), np.array(second, float), threshold, np.array(cameraMatrix, float))
    found = [in_poselib(*problem), opencv(*problem, cv2.RANSAC), opencv(*problem, cv2.USAC_MAGSAC)]
    return [model.ravel().tolist() if model is not None and np.isfinite(model).all() else None for model in found]


cv2.setNumThreads(1)
print(json.dumps([answers(**problem) for problem in json.load(sys.stdin)]))
