import { useEffect, useState } from 'react';

/** The page loads /viewpass.js. `sealed` comes from `seal()` at build time, so the bundle holds no readable lesson. */
export function Lesson({ id, title, sealed, getToken }) {
  const [readId, setReadId] = useState();
  useEffect(() => window.Viewpass.configure({ token: getToken }), [getToken]);

  return (
    <main>
      <h1>{title}</h1>
      <viewpass-meter />
      <viewpass-gate content-id={id} sealed={sealed} onviewpass-view={({ detail }) => detail.allowed && setReadId(id)} />
      {readId === id && <a href="#discussion">Discuss this lesson</a>}
    </main>
  );
}
