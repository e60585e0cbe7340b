/* Answers every HTTP request on port 8080 with the mode that it was built in. */
#include <netinet/in.h>
#include <signal.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

#ifdef NDEBUG
#define MODE "release"
#else
#define MODE "debug"
#endif

/* A container's first process ignores any signal that it has no handler for. */
static void stop(int signal_number) { _exit(128 + signal_number); }

int main(void) {
  static const char reply[] = "HTTP/1.0 200 OK\r\nContent-Type: text/plain\r\n\r\n" MODE "\n";
  struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(8080)};
  int listener = socket(AF_INET, SOCK_STREAM, 0);

  signal(SIGINT, stop);
  signal(SIGTERM, stop);
  if (listener < 0 || bind(listener, (struct sockaddr *)&address, sizeof address) || listen(listener, 16)) {
    perror("port 8080");
    return 1;
  }
  fputs("listening on port 8080\n", stderr);
  for (;;) {
    char request[4096];
    int client = accept(listener, NULL, NULL);
    if (client < 0) continue;
    if (recv(client, request, sizeof request, 0) > 0) send(client, reply, sizeof reply - 1, MSG_NOSIGNAL);
    close(client);
  }
}
