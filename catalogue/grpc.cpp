#include <grpcpp/generic/async_generic_service.h>
#include <grpcpp/grpcpp.h>

#include <chrono>
#include <string>

#ifdef HAS_GENERATED_CODE
#include "echo.grpc.pb.h"

class Service : public Echo::Service {
  grpc::Status Repeat(grpc::ServerContext *, const Note *request, Note *reply) override {
    reply->set_text(request->text() + request->text());
    return grpc::Status::OK;
  }
};
#endif

int main() {
  int port = 0;
  grpc::ServerBuilder builder;
  builder.AddListeningPort("127.0.0.1:0", grpc::InsecureServerCredentials(), &port);
#ifdef HAS_GENERATED_CODE
  Service service;
  builder.RegisterService(&service);
#else
  grpc::CallbackGenericService service;
  builder.RegisterCallbackGenericService(&service);
#endif
  auto server = builder.BuildAndStart();
  if (!server) return 1;

  auto channel = grpc::CreateChannel("ipv4:127.0.0.1:" + std::to_string(port), grpc::InsecureChannelCredentials());
  if (!channel->WaitForConnected(std::chrono::system_clock::now() + std::chrono::minutes(1))) return 2;
#ifdef HAS_GENERATED_CODE
  grpc::ClientContext context;
  Note request, reply;
  request.set_text("ho");
  if (!Echo::NewStub(channel)->Repeat(&context, request, &reply).ok() || reply.text() != "hoho") return 3;
#endif
  server->Shutdown();
  return 0;
}
