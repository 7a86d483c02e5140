#include <string.h>
#include <zmq.h>

int main(void) {
  char text[6] = "";
  int has_curve = 0, has_draft = 0;
#ifdef NEEDY_FEATURE_CURVE
  char public_key[41], secret_key[41];
  has_curve = 1;
  if (zmq_curve_keypair(public_key, secret_key) != 0) return 1;
#endif
#ifdef NEEDY_FEATURE_DRAFT
  has_draft = 1;
#endif
  if (zmq_has("curve") != has_curve || zmq_has("draft") != has_draft) return 2;

  void *context = zmq_ctx_new();
  void *sender = zmq_socket(context, ZMQ_PAIR), *receiver = zmq_socket(context, ZMQ_PAIR);
  if (zmq_bind(receiver, "inproc://test") || zmq_connect(sender, "inproc://test")) return 3;
  if (zmq_send(sender, "hello", 5, 0) != 5 || zmq_recv(receiver, text, 5, 0) != 5) return 4;
  zmq_close(sender);
  zmq_close(receiver);
  zmq_ctx_term(context);
  return strcmp(text, "hello") == 0 ? 0 : 5;
}
