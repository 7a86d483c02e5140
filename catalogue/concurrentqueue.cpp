#include <moodycamel/concurrentqueue.h>

int main() {
  moodycamel::ConcurrentQueue<int> queue;
  queue.enqueue(20);
  int item = 0;
  return queue.try_dequeue(item) && item == 20 && !queue.try_dequeue(item) ? 0 : 1;
}
