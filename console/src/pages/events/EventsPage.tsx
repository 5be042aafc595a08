export function EventsPage() {
  return <p />;
}
