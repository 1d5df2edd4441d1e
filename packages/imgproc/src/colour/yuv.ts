import { CV_8U, CV_8UC1, CV_8UC2, type Mat } from '@cv/core';
import { argumentError, makeType, output } from '@cv/core/internal';
import { reorder } from '../channels/convert.js';
import * as codes from './codes/yuv.js';
import type { ColorConversionCode, Conversion, Conversions } from './conversion.js';
import { decodeYuvKernel, encodeYuvKernel } from './kernels.js';

/** The layouts of native/imgproc/colour/video.cc. The first two are 4:2:0, and the others 4:2:2. */
const [PLANAR, SEMI_PLANAR, LUMA_FIRST, CHROMA_FIRST] = [0, 1, 2, 3];

interface Format {
  readonly layout: number;
  readonly vFirst: boolean;
}

const I420: Format = { layout: PLANAR, vFirst: false };
const YV12: Format = { layout: PLANAR, vFirst: true };
const NV12: Format = { layout: SEMI_PLANAR, vFirst: false };
const NV21: Format = { layout: SEMI_PLANAR, vFirst: true };
const YUY2: Format = { layout: LUMA_FIRST, vFirst: false };
const YVYU: Format = { layout: LUMA_FIRST, vFirst: true };
const UYVY: Format = { layout: CHROMA_FIRST, vFirst: false };

const isPacked = ({ layout }: Format) => layout >= LUMA_FIRST;

function requireMultiples(fn: string, src: Mat, ofRows: number): void {
  if (src.cols % 2 === 0 && src.rows % ofRows === 0) return;
  const rows = ofRows > 1 ? ` and a multiple of ${ofRows} rows` : '';
  throw argumentError(
    fn,
    'src',
    `of an even width${rows} for this YUV layout`,
    String(src),
    'BAD_SIZE',
  );
}

/** The rows of the picture that `src` holds. */
function pictureRows(fn: string, src: Mat, format: Format): number {
  requireMultiples(fn, src, isPacked(format) ? 1 : 3);
  return isPacked(format) ? src.rows : (src.rows / 3) * 2;
}

const typeOf = (format: Format) => ({
  depths: [CV_8U] as const,
  channels: [isPacked(format) ? 2 : 1],
});

/** The codes go to BGR, RGB, BGRA and RGBA. */
function decoding(format: Format, ...list: ColorConversionCode[]): Conversions {
  return list.map((code, i) => {
    const run: Conversion['run'] = (fn, src, channels, options) => {
      const shape = [pictureRows(fn, src, format), src.cols];
      const dst = output(fn, src, shape, makeType(CV_8U, channels), options.dst);
      decodeYuvKernel.run([src, dst, i % 2 === 1, format.layout, format.vFirst], options);
      return dst;
    };
    return [code, { ...typeOf(format), gives: i < 2 ? 3 : 4, optionalAlpha: true, run }];
  });
}

/** The codes go from BGR, RGB, BGRA and RGBA. */
function encoding(format: Format, ...list: ColorConversionCode[]): Conversions {
  const packs = isPacked(format);
  return list.map((code, i) => {
    const run: Conversion['run'] = (fn, src, _, options) => {
      requireMultiples(fn, src, packs ? 1 : 2);
      const shape = [packs ? src.rows : src.rows * 1.5, src.cols];
      const dst = output(fn, src, shape, packs ? CV_8UC2 : CV_8UC1, options.dst);
      encodeYuvKernel.run([src, dst, i % 2 === 1, format.layout, format.vFirst], options);
      return dst;
    };
    return [code, { depths: [CV_8U], channels: [3, 4], gives: packs ? 2 : 1, run }];
  });
}

function lumaOf(format: Format, code: ColorConversionCode): Conversions {
  const run: Conversion['run'] = (fn, src, _, options) => {
    const picture = src.rowRange(0, pictureRows(fn, src, format));
    return reorder(fn, picture, [format.layout === CHROMA_FIRST ? 1 : 0], options);
  };
  return [[code, { ...typeOf(format), gives: 1, run }]];
}

/** Between the RGB orders and the YUV layouts of video. */
export function yuvConversions(): Conversions {
  return [
    decoding(
      I420,
      codes.COLOR_YUV2BGR_I420,
      codes.COLOR_YUV2RGB_I420,
      codes.COLOR_YUV2BGRA_I420,
      codes.COLOR_YUV2RGBA_I420,
    ),
    decoding(
      YV12,
      codes.COLOR_YUV2BGR_YV12,
      codes.COLOR_YUV2RGB_YV12,
      codes.COLOR_YUV2BGRA_YV12,
      codes.COLOR_YUV2RGBA_YV12,
    ),
    decoding(
      NV12,
      codes.COLOR_YUV2BGR_NV12,
      codes.COLOR_YUV2RGB_NV12,
      codes.COLOR_YUV2BGRA_NV12,
      codes.COLOR_YUV2RGBA_NV12,
    ),
    decoding(
      NV21,
      codes.COLOR_YUV2BGR_NV21,
      codes.COLOR_YUV2RGB_NV21,
      codes.COLOR_YUV2BGRA_NV21,
      codes.COLOR_YUV2RGBA_NV21,
    ),
    decoding(
      YUY2,
      codes.COLOR_YUV2BGR_YUY2,
      codes.COLOR_YUV2RGB_YUY2,
      codes.COLOR_YUV2BGRA_YUY2,
      codes.COLOR_YUV2RGBA_YUY2,
    ),
    decoding(
      YVYU,
      codes.COLOR_YUV2BGR_YVYU,
      codes.COLOR_YUV2RGB_YVYU,
      codes.COLOR_YUV2BGRA_YVYU,
      codes.COLOR_YUV2RGBA_YVYU,
    ),
    decoding(
      UYVY,
      codes.COLOR_YUV2BGR_UYVY,
      codes.COLOR_YUV2RGB_UYVY,
      codes.COLOR_YUV2BGRA_UYVY,
      codes.COLOR_YUV2RGBA_UYVY,
    ),
    encoding(
      I420,
      codes.COLOR_BGR2YUV_I420,
      codes.COLOR_RGB2YUV_I420,
      codes.COLOR_BGRA2YUV_I420,
      codes.COLOR_RGBA2YUV_I420,
    ),
    encoding(
      YV12,
      codes.COLOR_BGR2YUV_YV12,
      codes.COLOR_RGB2YUV_YV12,
      codes.COLOR_BGRA2YUV_YV12,
      codes.COLOR_RGBA2YUV_YV12,
    ),
    encoding(
      YUY2,
      codes.COLOR_BGR2YUV_YUY2,
      codes.COLOR_RGB2YUV_YUY2,
      codes.COLOR_BGRA2YUV_YUY2,
      codes.COLOR_RGBA2YUV_YUY2,
    ),
    encoding(
      YVYU,
      codes.COLOR_BGR2YUV_YVYU,
      codes.COLOR_RGB2YUV_YVYU,
      codes.COLOR_BGRA2YUV_YVYU,
      codes.COLOR_RGBA2YUV_YVYU,
    ),
    encoding(
      UYVY,
      codes.COLOR_BGR2YUV_UYVY,
      codes.COLOR_RGB2YUV_UYVY,
      codes.COLOR_BGRA2YUV_UYVY,
      codes.COLOR_RGBA2YUV_UYVY,
    ),
    lumaOf(I420, codes.COLOR_YUV2GRAY_I420),
    lumaOf(YUY2, codes.COLOR_YUV2GRAY_YUY2),
    lumaOf(UYVY, codes.COLOR_YUV2GRAY_UYVY),
  ].flat();
}
