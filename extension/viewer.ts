import { mountPanel } from '../panel/mount';
import { watchSystemTheme } from '../panel/system-theme';

mountPanel(document.getElementById('panel')!, { watchTheme: watchSystemTheme });
