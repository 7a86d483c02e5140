#include <hb.h>
#ifdef NEEDY_FEATURE_FREETYPE
#include <hb-ft.h>
#endif

int main(void) {
  /* Two Hebrew letters, which come out from right to left. */
  unsigned count;
  hb_buffer_t *text = hb_buffer_create();
  hb_buffer_add_utf8(text, "\xD7\x90\xD7\x91", -1, 0, -1);
  hb_buffer_guess_segment_properties(text);
  hb_font_t *font = hb_font_create(hb_face_create(hb_blob_get_empty(), 0));
  hb_shape(font, text, NULL, 0);
  hb_glyph_info_t *glyphs = hb_buffer_get_glyph_infos(text, &count);
  if (count != 2 || glyphs[0].cluster != 2 || hb_buffer_get_script(text) != HB_SCRIPT_HEBREW) return 1;
#ifdef NEEDY_FEATURE_FREETYPE
  /* HarfBuzz starts FreeType here, which refuses the empty font. */
  hb_ft_font_set_funcs(font);
  if (hb_ft_font_get_face(font) != NULL) return 2;
#endif
  return 0;
}
