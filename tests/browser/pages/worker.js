import { exercise } from './exercise.js';

exercise().then(self.postMessage, (error) => self.postMessage(String(error.stack)));
