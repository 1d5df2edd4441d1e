// Grey and the orders of red, green, blue and alpha: the conversions that most programs need.
#include "imgproc/channels/grey.h"
#include "imgproc/channels/shuffle.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

void colourToGrey(Input src, Output dst, bool isRgb) { grey::fromColour(src, dst, isRgb); }

void reorderColour(Input src, Output dst, Numbers order) { shuffleImage(src, dst, order); }

CV_KERNEL(colourToGrey);
CV_POINTWISE_KERNEL(reorderColour);

}  // namespace
}  // namespace cv
