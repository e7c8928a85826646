import { render } from 'preact';
import { Session } from './model/session.js';
import { openFromServer } from './model/sources.js';
import { App } from './views/app.js';
import './styles/theme.css';
import './styles/page.css';
import './styles/bars.css';
import './styles/welcome.css';
import './styles/tree.css';
import './styles/hex.css';
import './styles/details.css';
import './styles/editing.css';

const session = new Session();
render(<App session={session} />, document.body);

if (new URLSearchParams(location.search).has('open')) openFromServer(session).catch((error) => session.fail(error));
