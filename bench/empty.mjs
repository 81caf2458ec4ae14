// The floor: a function that does nothing but answer.
export default function handler() {
  return Response.json({ empty: true });
}
