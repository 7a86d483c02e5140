#include <uv.h>

static int answer, reported;

static void work(uv_work_t *request) { *(int *)request->data = 42; }

static void finish(uv_work_t *request, int status) { reported = status == 0 ? *(int *)request->data : -1; }

int main(void) {
  uv_work_t request = {.data = &answer};
  if (uv_version() != UV_VERSION_HEX) return 1;
  if (uv_queue_work(uv_default_loop(), &request, work, finish) || uv_run(uv_default_loop(), UV_RUN_DEFAULT)) return 2;
  return reported == 42 ? 0 : 3;
}
