#include <lcms2.h>

int main(void) {
  cmsHPROFILE srgb = cmsCreate_sRGBProfile();
  cmsHPROFILE lab = cmsCreateLab4Profile(NULL);
  cmsHTRANSFORM transform = cmsCreateTransform(srgb, TYPE_RGB_8, lab, TYPE_Lab_DBL, INTENT_RELATIVE_COLORIMETRIC, 0);
  if (!transform) return 1;
  const cmsUInt8Number red[3] = {255, 0, 0};
  cmsCIELab color;
  cmsDoTransform(transform, red, &color, 1);
  cmsDeleteTransform(transform);
  cmsCloseProfile(lab);
  cmsCloseProfile(srgb);
  // Under the D50 white point, sRGB's red has a lightness of 54.3 and an a* of 80.8.
  return color.L > 54 && color.L < 55 && color.a > 80 && color.a < 82 ? 0 : 2;
}
