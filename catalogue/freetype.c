#include <ft2build.h>
#include FT_FREETYPE_H

/* The build writes what it found into the installed ftoption.h. */
#if defined(NEEDY_FEATURE_ZLIB) != defined(FT_CONFIG_OPTION_SYSTEM_ZLIB) || \
    defined(NEEDY_FEATURE_PNG) != defined(FT_CONFIG_OPTION_USE_PNG) ||      \
    defined(NEEDY_FEATURE_BZIP2) != defined(FT_CONFIG_OPTION_USE_BZIP2) ||  \
    defined(NEEDY_FEATURE_BROTLI) != defined(FT_CONFIG_OPTION_USE_BROTLI)
#error FreeType was built with other features than were asked for
#endif

static const char font[] =
    "STARTFONT 2.1\nFONT tiny\nSIZE 2 72 72\nFONTBOUNDINGBOX 8 2 0 0\n"
    "STARTPROPERTIES 3\nPIXEL_SIZE 2\nFONT_ASCENT 2\nFONT_DESCENT 0\nENDPROPERTIES\nCHARS 1\n"
    "STARTCHAR A\nENCODING 65\nSWIDTH 500 0\nDWIDTH 8 0\nBBX 8 2 0 0\nBITMAP\nA5\nFF\nENDCHAR\nENDFONT\n";

int main(void) {
  FT_Library library;
  FT_Face face;
  if (FT_Init_FreeType(&library)) return 1;
  if (FT_New_Memory_Face(library, (const FT_Byte *)font, sizeof font - 1, 0, &face)) return 2;
  if (FT_Select_Size(face, 0) || FT_Load_Glyph(face, 1, FT_LOAD_RENDER)) return 3;
  if (face->glyph->bitmap.rows != 2 || face->glyph->bitmap.buffer[0] != 0xA5) return 4;
  return FT_Done_FreeType(library);
}
