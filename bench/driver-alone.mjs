// The floor for a function that reads its keys from MongoDB: the driver, one query, nothing else.
import { MongoClient } from 'mongodb';

export default async function handler() {
  return Response.json(
    await new MongoClient(process.env.MONGODB_URI).db().collection('keys').findOne(),
  );
}
