/** OpenCV's names for the depths, and for their types of one to four channels. */

/** 8-bit unsigned integers. */
export const CV_8U = 0;
/** 8-bit signed integers. */
export const CV_8S = 1;
/** 16-bit unsigned integers. */
export const CV_16U = 2;
/** 16-bit signed integers. */
export const CV_16S = 3;
/** 32-bit signed integers. */
export const CV_32S = 4;
/** 32-bit floats. */
export const CV_32F = 5;
/** 64-bit floats. */
export const CV_64F = 6;

/** One channel of 8-bit unsigned integers. */
export const CV_8UC1 = 0;
/** Two channels of 8-bit unsigned integers. */
export const CV_8UC2 = 8;
/** Three channels of 8-bit unsigned integers. */
export const CV_8UC3 = 16;
/** Four channels of 8-bit unsigned integers. */
export const CV_8UC4 = 24;

/** One channel of 8-bit signed integers. */
export const CV_8SC1 = 1;
/** Two channels of 8-bit signed integers. */
export const CV_8SC2 = 9;
/** Three channels of 8-bit signed integers. */
export const CV_8SC3 = 17;
/** Four channels of 8-bit signed integers. */
export const CV_8SC4 = 25;

/** One channel of 16-bit unsigned integers. */
export const CV_16UC1 = 2;
/** Two channels of 16-bit unsigned integers. */
export const CV_16UC2 = 10;
/** Three channels of 16-bit unsigned integers. */
export const CV_16UC3 = 18;
/** Four channels of 16-bit unsigned integers. */
export const CV_16UC4 = 26;

/** One channel of 16-bit signed integers. */
export const CV_16SC1 = 3;
/** Two channels of 16-bit signed integers. */
export const CV_16SC2 = 11;
/** Three channels of 16-bit signed integers. */
export const CV_16SC3 = 19;
/** Four channels of 16-bit signed integers. */
export const CV_16SC4 = 27;

/** One channel of 32-bit signed integers. */
export const CV_32SC1 = 4;
/** Two channels of 32-bit signed integers. */
export const CV_32SC2 = 12;
/** Three channels of 32-bit signed integers. */
export const CV_32SC3 = 20;
/** Four channels of 32-bit signed integers. */
export const CV_32SC4 = 28;

/** One channel of 32-bit floats. */
export const CV_32FC1 = 5;
/** Two channels of 32-bit floats. */
export const CV_32FC2 = 13;
/** Three channels of 32-bit floats. */
export const CV_32FC3 = 21;
/** Four channels of 32-bit floats. */
export const CV_32FC4 = 29;

/** One channel of 64-bit floats. */
export const CV_64FC1 = 6;
/** Two channels of 64-bit floats. */
export const CV_64FC2 = 14;
/** Three channels of 64-bit floats. */
export const CV_64FC3 = 22;
/** Four channels of 64-bit floats. */
export const CV_64FC4 = 30;
