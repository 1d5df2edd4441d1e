/** How a file's extension and a fourcc turn into FFmpeg's output options. */
import { extname } from 'node:path';
import { argumentError, describe, either } from '@cv/core/internal';
import type { WriterSettings } from '../writer/sink.js';

const DEFAULT_QUALITY = 75;

interface Frames {
  readonly isColor: boolean;
  /** Whether both sides are even, as some encoders need to halve the colour planes. */
  readonly isEven: boolean;
  /** Maps the quality from 1 to 100 onto an encoder's own scale. */
  scale(worst: number, best: number): number;
}

/** Each codec: its encoder and options, the files that can hold it, and the codes that name it. */
const CODECS: readonly { codes: string[]; files: string[]; options(frames: Frames): string }[] = [
  {
    codes: ['avc1', 'H264', 'X264'],
    files: ['.mp4', '.m4v', '.mov', '.mkv', '.ts', '.avi'],
    options: ({ isEven, scale }) =>
      `libx264 -preset veryfast -crf ${scale(45, 12)} -pix_fmt ${isEven ? 'yuv420p' : 'yuv444p'}`,
  },
  {
    codes: ['hvc1', 'hev1', 'HEVC', 'H265'],
    files: ['.mp4', '.mov', '.mkv', '.ts'],
    options: ({ isEven, scale }) =>
      `libx265 -x265-params log-level=error -tag:v hvc1 -crf ${scale(48, 14)} -pix_fmt ${isEven ? 'yuv420p' : 'yuv444p'}`,
  },
  {
    codes: ['mp4v', 'XVID', 'DIVX', 'FMP4'],
    files: ['.mp4', '.m4v', '.mov', '.mkv', '.avi'],
    options: ({ scale }) => `mpeg4 -qmin 1 -q:v ${scale(13, 1)} -pix_fmt yuv420p`,
  },
  {
    codes: ['MJPG'],
    files: ['.avi', '.mov', '.mkv', '.mp4'],
    options: ({ scale }) => `mjpeg -qmin 1 -q:v ${scale(13, 1)} -pix_fmt yuvj420p`,
  },
  {
    codes: ['VP90', 'vp09'],
    files: ['.webm', '.mkv', '.mp4'],
    options: ({ scale }) => `libvpx-vp9 -cpu-used 5 -b:v 0 -crf ${scale(63, 15)} -pix_fmt yuv420p`,
  },
  {
    codes: ['VP80'],
    files: ['.webm', '.mkv'],
    options: ({ scale }) => `libvpx -b:v 100M -crf ${scale(50, 4)} -pix_fmt yuv420p`,
  },
  {
    codes: ['FFV1'],
    files: ['.avi', '.mkv'],
    options: ({ isColor }) => `ffv1 -pix_fmt ${isColor ? 'bgr0' : 'gray'}`,
  },
  {
    codes: ['MPNG', 'png '],
    files: ['.avi', '.mov', '.mkv'],
    options: ({ isColor }) => `png -pix_fmt ${isColor ? 'rgb24' : 'gray'}`,
  },
  { codes: ['I420', 'IYUV'], files: ['.avi', '.mkv'], options: () => 'rawvideo -pix_fmt yuv420p' },
];

/** Each extension's format, and its usual codec. */
const FILES = new Map([
  ['.mp4', { format: 'mp4 -movflags +faststart', usual: 'avc1' }],
  ['.m4v', { format: 'mp4 -movflags +faststart', usual: 'avc1' }],
  ['.mov', { format: 'mov', usual: 'avc1' }],
  ['.mkv', { format: 'matroska', usual: 'avc1' }],
  ['.ts', { format: 'mpegts', usual: 'avc1' }],
  ['.webm', { format: 'webm', usual: 'VP90' }],
  ['.avi', { format: 'avi', usual: 'MJPG' }],
]);

export function outputOptions(settings: WriterSettings): string[] {
  const { path, size, isColor, quality = DEFAULT_QUALITY } = settings;
  const extension = extname(path).toLowerCase();
  const file = FILES.get(extension);
  if (!file) {
    const accepted = `a name that ends in ${either([...FILES.keys()])}, or a pattern such as %04d.png`;
    throw argumentError('VideoWriter', 'filename', accepted, describe(path));
  }
  const fourcc = settings.fourcc ?? file.usual;
  const fitting = CODECS.filter(({ files }) => files.includes(extension));
  const codec = fitting.find(({ codes }) =>
    codes.some((code) => code.toUpperCase() === fourcc.toUpperCase()),
  );
  if (!codec) {
    const accepted = `${either(fitting.map(({ codes }) => codes[0]))} in a ${extension} file`;
    throw argumentError('VideoWriter', 'fourcc', accepted, describe(fourcc));
  }
  const options = codec.options({
    isColor,
    isEven: size.width % 2 === 0 && size.height % 2 === 0,
    scale: (worst, best) => Math.round(worst + ((best - worst) * (quality - 1)) / 99),
  });
  return `-c:v ${options} -f ${file.format}`.split(' ');
}
