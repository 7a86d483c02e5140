description: Decodes, encodes and converts sound and video
homepage: https://ffmpeg.org
license: LGPL-2.1-or-later
language: c
heavy: true
source:
  repository: https://git.ffmpeg.org/ffmpeg.git
  tag: n{version}
  download: https://ffmpeg.org/releases/ffmpeg-{version}.tar.xz
  skip: '<5'
proven:
  7.1.5:
    debian: trixie/ffmpeg
    checksum: sha256:de668509caf9e35e3cd162473441fdb29538c6d96ed080292b3cf9e6fc5d558f
headers: [libavcodec/, libavformat/, libavutil/, libswresample/, libswscale/]
other-names: [libav, libavcodec, libavformat]
cmake:
  aliases:
    ffmpeg::ffmpeg: needy::ffmpeg
    ffmpeg::avcodec: needy::ffmpeg::libavcodec
    ffmpeg::avformat: needy::ffmpeg::libavformat
    ffmpeg::avutil: needy::ffmpeg::libavutil
pkg-config: [libavformat, libavcodec, libavutil]
project:
  type: autotools
  configure-args:
    - --disable-autodetect
    - --disable-programs
    - --disable-doc
    - --disable-debug
    - --disable-stripping
    - --enable-pic
    - --disable-static
    - --enable-{linkage}
features:
  swresample:
    description: The library that converts sound
    default: true
    switches: [--enable-swresample]
    conan: [swresample]
    cmake: { aliases: { ffmpeg::swresample: needy::ffmpeg::libswresample } }
    pkg-config: [libswresample]
  swscale:
    description: The library that scales and converts pictures
    default: true
    switches: [--enable-swscale]
    conan: [swscale]
    cmake: { aliases: { ffmpeg::swscale: needy::ffmpeg::libswscale } }
    pkg-config: [libswscale]
  avfilter:
    description: The library of filter graphs; its filters come with the feature everything
    switches: [--enable-avfilter]
    conan: [avfilter]
    cmake: { aliases: { ffmpeg::avfilter: needy::ffmpeg::libavfilter } }
    pkg-config: [libavfilter]
  avdevice:
    description: The library for capture and playback; its devices come with the feature everything
    switches: [--enable-avdevice]
    conan: [avdevice]
    cmake: { aliases: { ffmpeg::avdevice: needy::ffmpeg::libavdevice } }
    pkg-config: [libavdevice]
  everything:
    description: All of FFmpeg's own codecs, formats, protocols and filters, and not only those to play common files
    default: true
    without:
      project:
        configure-args:
          - --disable-everything
          - --disable-network
          - --enable-protocol=file
          - --enable-demuxer=aac,flac,h264,matroska,mov,mp3,ogg,wav
          - --enable-parser=aac,flac,h264,mpegaudio,vorbis
          - --enable-decoder=aac,flac,h264,mp3float,pcm_f32le,pcm_s16le,vorbis
cases:
  - when: { architecture: [x86_64, i386, i686, x86] }
    programs: [nasm]
