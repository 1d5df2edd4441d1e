#pragma once

#include <napi.h>

namespace cv {

// The class behind the `AddonQueue` interface of @cv/native.
Napi::Function defineQueue(Napi::Env env);

}  // namespace cv
