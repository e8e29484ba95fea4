/** Runs `action` at once, then at most once an interval; a call in between is made up for when the interval ends. */
export function throttle(milliseconds: number, action: () => void): () => void {
  let isResting = false;
  let isOwed = false;
  const trigger = (): void => {
    isOwed = isResting;
    if (isResting) return;
    isResting = true;
    action();
    setTimeout(() => {
      isResting = false;
      if (isOwed) trigger();
    }, milliseconds).unref();
  };
  return trigger;
}
